# A loop with no calls cannot starve a ticker
class=Ticker
say "One thread spins in a loop that calls nothing, while another wants to tick every 10 ms."
plain "the kernel interrupts the loop"
agent procs=1 "a check in the loop yields" preemptions asyncPreemptions
agent procs=1,preempt=calls "no check there, so sysmon takes the P" preemptions asyncPreemptions
agent procs=1,preempt=calls,async=off "with neither, the ticker starves" preemptions asyncPreemptions
