<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.patois</groupId>
    <artifactId>patois</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>testdata</artifactId>
  <description>The project's SQL cases, their runner, and tests across modules</description>

  <dependencies>
    <dependency>
      <groupId>org.patois</groupId>
      <artifactId>shell</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
