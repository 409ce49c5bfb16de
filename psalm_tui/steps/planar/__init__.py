"""What the steps on a planar linkage share."""
