"""Recordings that come as a table: text, spreadsheets, arrays and DataFrames."""
