"""Measures Plateau against SPIN and Rumur, and on real projects. Start it with perf/run."""
