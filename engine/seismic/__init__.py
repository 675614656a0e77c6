"""Array operations on seismic traces: filters, picking, moveout, wavelets."""
