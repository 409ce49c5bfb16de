"""What DESIGN FUNCTION, QUICK-RETURN, DRAG-LINK and ZERO-MEAN share: each makes one planar or spherical four-bar."""
