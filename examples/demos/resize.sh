# The number of Ps changes under load
class=Resize
say "Gmp.procs(n) stops the world, moves the work of any P that it removes, and starts again."
agent "" "the work done follows the Ps, up to the number of CPUs" procs preemptions
