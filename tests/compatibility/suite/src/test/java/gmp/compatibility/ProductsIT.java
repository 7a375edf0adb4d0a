package gmp.compatibility;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.compatibility.programs.DatabaseChecks;
import gmp.compatibility.programs.JettyChecks;
import gmp.compatibility.programs.LogbackChecks;
import gmp.compatibility.programs.NettyChecks;
import gmp.compatibility.programs.OsgiChecks;
import gmp.compatibility.programs.TomcatChecks;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Servers and libraries at work: with no agent, with the default options, and on one P. */
class ProductsIT {
  @TempDir Path folder;

  @TestFactory
  Stream<DynamicNode> tomcat() {
    return everyWay(TomcatChecks.class.getName());
  }

  @TestFactory
  Stream<DynamicNode> jetty() {
    return everyWay(JettyChecks.class.getName());
  }

  @TestFactory
  @EnabledOnOs(
      value = OS.LINUX,
      architectures = "amd64",
      disabledReason = "has x86-64's epoll library")
  Stream<DynamicNode> netty() {
    return everyWay(NettyChecks.class.getName());
  }

  @TestFactory
  Stream<DynamicNode> hikariWithH2AndSqlite() {
    return everyWay(DatabaseChecks.class.getName());
  }

  @TestFactory
  Stream<DynamicNode> logback() {
    return everyWay(LogbackChecks.class.getName());
  }

  @TestFactory
  Stream<DynamicNode> kotlinCoroutines() {
    return everyWay("gmp.compatibility.kotlin.CoroutineChecks");
  }

  @TestFactory
  Stream<DynamicNode> equinox() {
    String suite = OsgiChecks.class.getName();
    return Stream.concat(everyWay(suite), Stream.of(withAgent(Suite.CHECKS_ONLY, suite)));
  }

  private Stream<DynamicNode> everyWay(String suite) {
    return Stream.of(
        dynamicContainer("no agent", Suite.java(folder).checks(suite)),
        withAgent("", suite),
        withAgent("procs=1", suite));
  }

  private DynamicNode withAgent(String options, String suite) {
    return dynamicContainer("agent " + options, Suite.java(folder).agent(options).checks(suite));
  }
}
