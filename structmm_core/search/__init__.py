"""The five search steps."""
