"""Signal processing: buffers, clocks, filters, quality and features."""
