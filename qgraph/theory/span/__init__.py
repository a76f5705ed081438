"""Span programs as linear algebra."""
