"""What a report says beside its verdicts: the limits that it applied, its warnings and its assumptions."""
