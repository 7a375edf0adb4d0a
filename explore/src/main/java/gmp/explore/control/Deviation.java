package gmp.explore.control;

/**
 * A choice other than the usual one. A schedule's deviations are enough to run it again.
 *
 * @param thread the id of the G that was running
 * @param step how many steps it had taken
 * @param choice the id of the G that ran next, or the index of the waiter that was notified
 */
public record Deviation(int thread, long step, int choice) {}
