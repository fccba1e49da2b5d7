"""A keyboard, a mouse and a call bell from EEG."""
