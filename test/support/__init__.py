"""What the Python suites and the benchmark share."""
