"""Alignments as files and as pages."""
