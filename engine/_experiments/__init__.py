"""Full factorial experiments: a design, its runs, a journal that lets them resume, and their statistics."""
