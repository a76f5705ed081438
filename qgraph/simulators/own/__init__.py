"""Noiseless sampling of wide circuits whose states have few non-zero amplitudes."""
