"""Plots, sliders, tables and summaries. Results reach this folder through `relkit.door`."""
