<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.patois</groupId>
    <artifactId>patois</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>calcite-adapter</artifactId>
  <description>The public API, hosts' schemas and sources, and the JDBC driver</description>

  <dependencies>
    <dependency>
      <groupId>org.patois</groupId>
      <artifactId>engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Found through ServiceLoader; no code here names their classes. -->
    <dependency>
      <groupId>org.patois</groupId>
      <artifactId>dialect-postgresql</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.patois</groupId>
      <artifactId>dialect-sqlite</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.patois</groupId>
      <artifactId>dialect-cockroachdb</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-dbcp2</artifactId>
      <version>2.11.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <!-- Users depend on this artifact alone, so its Javadoc has core's part of the API too. -->
          <sourcepath>src/main/java${path.separator}../dialects/core/src/main/java</sourcepath>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
