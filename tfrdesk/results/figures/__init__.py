"""Figures as plain values, which the window draws and the report writes as SVG."""
