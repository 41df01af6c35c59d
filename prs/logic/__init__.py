"""Logical structure: extended clauses, Horn classes and bounds."""
