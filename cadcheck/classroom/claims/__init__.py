"""Judging a claimed answer, and naming the mistake behind a wrong one."""
