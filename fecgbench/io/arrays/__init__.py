"""Files of named arrays: MATLAB, HDF5 and NumPy."""
