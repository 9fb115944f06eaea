"""The papers' experiments, which papers.py runs.

trials      the FCA paper's methods and scenes, and trials on all cores
page        puts tables and plots into docs/papers.md
fca_time, fca_noise, cuprite, wetland and mdppi are the experiments.
"""
