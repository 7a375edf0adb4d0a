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

  <artifactId>gmp-corpus</artifactId>
  <description>Runs the class rewriter over real jars. Built only with -Pcorpus.</description>

  <dependencies>
    <dependency>
      <groupId>gmp</groupId>
      <artifactId>gmp-agent</artifactId>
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
                <!-- Java 1.1 to 5: subroutines, and no frames -->
                <item><groupId>antlr</groupId><artifactId>antlr</artifactId><version>2.7.2</version></item>
                <item><groupId>commons-collections</groupId><artifactId>commons-collections</artifactId><version>2.1</version></item>
                <item><groupId>commons-lang</groupId><artifactId>commons-lang</artifactId><version>2.0</version></item>
                <item><groupId>dom4j</groupId><artifactId>dom4j</artifactId><version>1.6.1</version></item>
                <item><groupId>log4j</groupId><artifactId>log4j</artifactId><version>1.2.8</version></item>
                <item><groupId>xerces</groupId><artifactId>xercesImpl</artifactId><version>2.6.2</version></item>
                <item><groupId>org.apache.commons</groupId><artifactId>commons-math3</artifactId><version>3.6.1</version></item>
                <item><groupId>org.apache.derby</groupId><artifactId>derby</artifactId><version>10.9.1.0</version></item>
                <!-- Java 8 to 17 -->
                <item><groupId>com.google.guava</groupId><artifactId>guava</artifactId><version>33.8.0-jre</version></item>
                <item><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-annotations</artifactId><version>2.23</version></item>
                <item><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-core</artifactId><version>2.23.0</version></item>
                <item><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-databind</artifactId><version>2.23.0</version></item>
                <item><groupId>com.h2database</groupId><artifactId>h2</artifactId><version>2.5.252</version></item>
                <item><groupId>com.typesafe</groupId><artifactId>config</artifactId><version>1.4.10</version></item>
                <item><groupId>io.netty</groupId><artifactId>netty-buffer</artifactId><version>4.2.21.Final</version></item>
                <item><groupId>io.netty</groupId><artifactId>netty-common</artifactId><version>4.2.21.Final</version></item>
                <item><groupId>io.netty</groupId><artifactId>netty-transport</artifactId><version>4.2.21.Final</version></item>
                <item><groupId>io.projectreactor</groupId><artifactId>reactor-core</artifactId><version>3.9.0</version></item>
                <item><groupId>it.unimi.dsi</groupId><artifactId>fastutil</artifactId><version>8.5.19</version></item>
                <item><groupId>org.antlr</groupId><artifactId>antlr4-runtime</artifactId><version>4.13.2</version></item>
                <item><groupId>org.apache.tomcat.embed</groupId><artifactId>tomcat-embed-core</artifactId><version>11.0.29</version></item>
                <item><groupId>org.bouncycastle</groupId><artifactId>bcprov-jdk18on</artifactId><version>1.87</version></item>
                <item><groupId>org.eclipse.collections</groupId><artifactId>eclipse-collections</artifactId><version>13.0.0</version></item>
                <item><groupId>org.eclipse.collections</groupId><artifactId>eclipse-collections-api</artifactId><version>13.0.0</version></item>
                <item><groupId>org.eclipse.jdt</groupId><artifactId>ecj</artifactId><version>3.46.100</version></item>
                <item><groupId>org.mozilla</groupId><artifactId>rhino</artifactId><version>1.9.2</version></item>
                <item><groupId>org.reactivestreams</groupId><artifactId>reactive-streams</artifactId><version>1.0.4</version></item>
                <item><groupId>org.springframework</groupId><artifactId>spring-core</artifactId><version>7.1.0</version></item>
                <!-- Java 21 to 25 -->
                <item><groupId>org.apache.lucene</groupId><artifactId>lucene-core</artifactId><version>10.6.0</version></item>
                <item><groupId>io.trino</groupId><artifactId>trino-parser</artifactId><version>484</version></item>
                <!-- Native methods -->
                <item><groupId>net.java.dev.jna</groupId><artifactId>jna</artifactId><version>5.19.1</version></item>
                <item><groupId>org.lwjgl</groupId><artifactId>lwjgl</artifactId><version>3.4.3</version></item>
                <item><groupId>org.xerial</groupId><artifactId>sqlite-jdbc</artifactId><version>3.54.1.0</version></item>
                <!-- Kotlin -->
                <item><groupId>org.jetbrains.kotlin</groupId><artifactId>kotlin-compiler-embeddable</artifactId><version>2.4.21</version></item>
                <item><groupId>org.jetbrains.kotlin</groupId><artifactId>kotlin-reflect</artifactId><version>2.4.21</version></item>
                <item><groupId>org.jetbrains.kotlin</groupId><artifactId>kotlin-stdlib</artifactId><version>2.4.21</version></item>
                <item><groupId>org.jetbrains.kotlinx</groupId><artifactId>kotlinx-coroutines-core-jvm</artifactId><version>1.11.0</version></item>
                <!-- Scala 2 and 3 -->
                <item><groupId>com.typesafe.akka</groupId><artifactId>akka-actor_2.13</artifactId><version>2.6.21</version></item>
                <item><groupId>org.scala-lang</groupId><artifactId>scala-compiler</artifactId><version>2.13.18</version></item>
                <item><groupId>org.scala-lang</groupId><artifactId>scala-library</artifactId><version>2.13.18</version></item>
                <item><groupId>org.scala-lang</groupId><artifactId>scala-reflect</artifactId><version>2.13.18</version></item>
                <item><groupId>org.scala-lang</groupId><artifactId>scala3-compiler_3</artifactId><version>3.3.9</version></item>
                <item><groupId>org.scala-lang</groupId><artifactId>scala3-library_3</artifactId><version>3.3.9</version></item>
                <!-- Groovy, Clojure and Python -->
                <item><groupId>org.apache.groovy</groupId><artifactId>groovy</artifactId><version>5.1.3</version></item>
                <item><groupId>org.apache.groovy</groupId><artifactId>groovy-console</artifactId><version>5.1.3</version></item>
                <item><groupId>org.clojure</groupId><artifactId>clojure</artifactId><version>1.12.7</version></item>
                <item><groupId>org.clojure</groupId><artifactId>spec.alpha</artifactId><version>0.6.249</version></item>
                <item><groupId>org.python</groupId><artifactId>jython-slim</artifactId><version>2.7.4</version></item>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
