"""What is known of a plan: the checker, its figures, and views of both. Shares no timing code with the kernel."""
