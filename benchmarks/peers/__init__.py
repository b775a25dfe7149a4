"""flowtime against general solvers, on the same instances and cores. Start it with benchmarks/peers/run."""
