"""Self-contained HTML reports, drawn without a plotting library.

markup      escaped text, and numbers as people read them
page        a page of sections, tables and figures
axes        the frame, ticks and legend of a chart
charts      line charts, scatter plots and bar charts as SVG
thumbnails  small maps as PNG
"""
