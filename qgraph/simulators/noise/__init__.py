"""Simulating a device with its noise."""
