# An idle P steals work from a busy one
class=WorkStealing
say "One thread starts all the tasks, so under gmp they all land in one P's queue."
plain "the kernel spreads them over the cores"
agent procs=1 "one P runs them in turn" steals
agent procs=2 "a second P helps itself to half of the queue" steals
