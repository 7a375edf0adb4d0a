<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>gmp</groupId>
    <artifactId>gmp-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>gmp-examples</artifactId>
  <description>Demo programs.</description>

  <dependencies>
    <dependency>
      <groupId>gmp</groupId>
      <artifactId>gmp-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Only so that gmp.jar is built before the tests run; no class of the agent is visible here. -->
    <dependency>
      <groupId>gmp</groupId>
      <artifactId>gmp-agent</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>gmp</groupId>
      <artifactId>gmp-test-support</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>gmp-examples</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <gmp.jar>${project.basedir}/../agent/target/gmp.jar</gmp.jar>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
