"""Work off the calling thread: worker threads, a process pool, progress and cancellation."""
