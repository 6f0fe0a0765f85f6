"""IMS QTI: versions 1.2 and 2.x are read, 2.1 is written."""
