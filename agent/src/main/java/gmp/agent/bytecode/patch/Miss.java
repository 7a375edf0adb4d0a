package gmp.agent.bytecode.patch;

/**
 * Something that this JDK lacks.
 *
 * @param what words that can follow "this JDK has"
 * @param required whether it keeps the engine from starting
 */
public record Miss(String what, boolean required) {}
