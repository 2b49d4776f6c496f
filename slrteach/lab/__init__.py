"""What `slrteach lab` does: choose the files, copy them to a work folder, and start JupyterLab there."""
