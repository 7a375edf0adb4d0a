<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>gmp</groupId>
    <artifactId>gmp-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>gmp-explore-tests</artifactId>
  <description>Tests of the explore command and of @Explore. The long ones need -Pexplore.</description>

  <properties>
    <left.out>long</left.out>
  </properties>

  <dependencies>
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
      <artifactId>gmp-explore</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>gmp</groupId>
      <artifactId>gmp-junit</artifactId>
      <version>${project.version}</version>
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
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <configuration>
          <skip>true</skip>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <excludedGroups>${left.out}</excludedGroups>
          <forkCount>2</forkCount>
          <systemPropertyVariables>
            <maven.home>${maven.home}</maven.home>
            <gmp.version>${project.version}</gmp.version>
            <gmp.jar>${project.basedir}/../../agent/target/gmp.jar</gmp.jar>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The long tests in place of the others: mvn -Pexplore verify -pl tests/explore -am. -->
    <profile>
      <id>explore</id>
      <properties>
        <left.out>!long</left.out>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <phase>process-test-resources</phase>
                <goals>
                  <goal>copy</goal>
                </goals>
                <configuration>
                  <outputDirectory>${project.build.directory}/jars</outputDirectory>
                  <artifactItems>
                    <item><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.10</version></item>
                    <item><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.10.1</version></item>
                    <item><groupId>commons-pool</groupId><artifactId>commons-pool</artifactId><version>1.5.5</version></item>
                    <item><groupId>commons-pool</groupId><artifactId>commons-pool</artifactId><version>1.5.6</version></item>
                  </artifactItems>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
