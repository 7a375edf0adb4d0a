# A worker pool with time-outs
class=WorkerPool
say "Workers range over a channel of jobs, and select between each answer and a time-out."
agent "" "jobs 4 and 8 are too slow, and are cancelled" goroutinesCreated
