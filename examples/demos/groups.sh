# Reports cannot take a service's CPU
class=NoisyNeighbor
say "Two threads serve requests, beside thirty that write reports."
plain "each thread gets an equal share"
reports='procs=2,group.reports.threads=report-*'
agent "$reports,group.reports.weight=33" "a weight gives the reports a quarter" preemptions
agent "$reports,group.reports.idle=on" "an idle group gets what is left" preemptions
