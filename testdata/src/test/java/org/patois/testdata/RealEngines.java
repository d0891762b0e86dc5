package org.patois.testdata;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Connections to the engines that Patois is compared with. */
public final class RealEngines {
  private static EmbeddedPostgres server;
  private static int databases;

  private RealEngines() {}

  /** A new, empty database on PostgreSQL 17.5, with the locale C.UTF-8 and the time zone UTC. */
  public static Connection postgresql() throws SQLException {
    Connection connection = DriverManager.getConnection(postgresqlUrl());
    try (Statement statement = connection.createStatement()) {
      // The driver asks for the zone of the JVM.
      statement.execute("SET TimeZone = 'UTC'");
    }
    return connection;
  }

  /** The URL of a new, empty database. The driver gives its sessions the JVM's time zone. */
  public static synchronized String postgresqlUrl() throws SQLException {
    if (server == null) {
      server = start();
    }
    String name = "db" + ++databases;
    try (Connection connection = DriverManager.getConnection(url("postgres"));
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
    }
    return url(name);
  }

  /** A new, empty database on SQLite 3.54. */
  public static Connection sqlite() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite::memory:");
  }

  private static String url(String database) {
    return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/" + database + "?user=postgres";
  }

  /** The library stops the server with the JVM, and starts it in a user namespace under root. */
  private static EmbeddedPostgres start() {
    try {
      return EmbeddedPostgres.builder()
          // The default place is shared by the machine's users, and belongs to the first of them.
          .setOverrideWorkingDirectory(new File("target", "postgresql").getAbsoluteFile())
          .setLocaleConfig("locale", "C.UTF-8")
          .setServerConfig("listen_addresses", "127.0.0.1")
          .setServerConfig("timezone", "UTC")
          .setServerConfig("jit", "off")
          .setServerConfig("log_min_messages", "panic")
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException("PostgreSQL did not start", e);
    }
  }
}
