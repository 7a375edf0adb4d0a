/**
 * Tests of the built {@code gmp.jar}, each in a forked JVM. The programs that they run are in
 * {@code gmp.it.programs}; those that need a JDK newer than 17 to compile are test resources.
 */
package gmp.it;
