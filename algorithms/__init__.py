"""One thin Processing algorithm a file, a folder for each toolbox group, and `shared` for what they share."""
