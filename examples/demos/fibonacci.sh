# Two endless recursions take turns on one P
class=Fibonacci
say "Neither thread ever blocks or yields. Time runs to the right; # marks when a thread ran."
plain "the kernel shares out the cores"
agent procs=1 "a check in each call ends the time slice" preemptions
agent procs=1,preempt=off,async=off "with no preemption, one thread starves" preemptions
