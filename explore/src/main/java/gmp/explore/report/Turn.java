package gmp.explore.report;

/**
 * How a thread's turn ended.
 *
 * @param id the thread's place in the order of starts
 * @param operation what it was about to do, or what it waits for
 * @param place the program's line at which it stopped, or ""
 * @param nanos the virtual time then
 */
record Turn(int id, String thread, boolean preempted, String operation, String place, long nanos) {}
