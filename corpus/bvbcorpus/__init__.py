"""Specimen sheets with known answers, a scorer, demo data and benchmarks. Run `python -m bvbcorpus --help`.

A specimen is made in four steps: figures -> wording -> typeset or plaintext -> scans.
"""
