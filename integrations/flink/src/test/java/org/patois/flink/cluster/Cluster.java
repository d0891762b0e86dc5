package org.patois.flink.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.util.FileUtils;

/** A JobManager and two TaskManagers, which listen on the loopback address alone. */
final class Cluster implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String SETTING = "set.";
  private static final Duration STARTUP = Duration.ofMinutes(2);

  /** For short jobs, on which the optimizing compiler costs more than it saves. */
  static final List<String> QUICK_JVM =
      List.of("-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=256m", "-XX:+UseSerialGC");

  private final Path folder;
  private final List<String> jvmOptions;
  private final Map<String, String> settings = new HashMap<>();
  private final List<Process> processes = new ArrayList<>();
  private final List<Process> taskManagers = new ArrayList<>();
  private MiniCluster local;

  /** Prepares an empty folder of that name for the logs and files. Nothing runs yet. */
  Cluster(String name, List<String> jvmOptions, Map<String, String> overrides) throws IOException {
    this.jvmOptions = jvmOptions;
    folder = Path.of("target", "cluster", name).toAbsolutePath();
    FileUtils.deleteDirectory(folder.toFile());
    String scratch = Files.createDirectories(folder.resolve("tmp")).toString();
    for (String key :
        List.of(
            "rest.address",
            "rest.bind-address",
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host")) {
      settings.put(key, LOOPBACK);
    }
    try (ServerSocket rest = freePort();
        ServerSocket rpc = freePort()) {
      settings.put("rest.port", String.valueOf(rest.getLocalPort()));
      settings.put("jobmanager.rpc.port", String.valueOf(rpc.getLocalPort()));
    }
    settings.put("io.tmp.dirs", scratch);
    settings.put("web.tmpdir", scratch);
    settings.put("execution.target", "remote");
    settings.put("parallelism.default", "2");
    settings.put("taskmanager.numberOfTaskSlots", "1");
    // Flink's start scripts would work these out.
    settings.put("taskmanager.cpu.cores", "1");
    settings.put("taskmanager.memory.task.heap.size", "1g");
    settings.put("taskmanager.memory.task.off-heap.size", "0b");
    settings.put("taskmanager.memory.framework.heap.size", "128m");
    settings.put("taskmanager.memory.framework.off-heap.size", "128m");
    settings.put("taskmanager.memory.managed.size", "1g");
    settings.put("taskmanager.memory.network.min", "256m");
    settings.put("taskmanager.memory.network.max", "256m");
    settings.put("taskmanager.memory.jvm-metaspace.size", "256m");
    settings.put("taskmanager.memory.jvm-overhead.min", "192m");
    settings.put("taskmanager.memory.jvm-overhead.max", "192m");
    // Four busy JVMs may share two cores.
    settings.put("pekko.ask.timeout", "2min");
    settings.put("heartbeat.timeout", "2min");
    settings.putAll(overrides);
    System.getProperties().stringPropertyNames().stream()
        .filter(key -> key.startsWith(SETTING))
        .forEach(key -> settings.put(key.substring(SETTING.length()), System.getProperty(key)));
    Files.write(
        folder.resolve("config.yaml"),
        settings.entrySet().stream().map(e -> e.getKey() + ": '" + e.getValue() + "'").toList());
  }

  private static ServerSocket freePort() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getByName(LOOPBACK));
  }

  Path folder() {
    return folder;
  }

  /** Starts processes, one TaskManager in each order; or threads, under {@code -Dlocal}. */
  void start() throws Exception {
    if (!Boolean.getBoolean("local")) {
      startProcesses(ClassPath.PATOIS_FIRST, ClassPath.FLINK_FIRST);
      return;
    }
    local =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(Configuration.fromMap(settings))
                .setCommonBindAddress(LOOPBACK)
                .setNumTaskManagers(2)
                .build());
    local.start();
  }

  void startProcesses(ClassPath first, ClassPath second) throws IOException, InterruptedException {
    launch("jobmanager", first, StandaloneSessionClusterEntrypoint.class, "-c", folder.toString());
    startTaskManager(first);
    startTaskManager(second);
    Instant deadline = Instant.now().plus(STARTUP);
    while (!hasBothTaskManagers()) {
      if (Instant.now().isAfter(deadline) || !processes.stream().allMatch(Process::isAlive)) {
        throw new IOException("the cluster did not start; its logs are in " + folder);
      }
      Thread.sleep(200);
    }
  }

  private boolean hasBothTaskManagers() {
    try {
      return ask("overview").path("taskmanagers").asInt() == 2;
    } catch (IOException notListeningYet) {
      return false;
    }
  }

  void startTaskManager(ClassPath classPath) throws IOException {
    String name = "taskmanager-" + (taskManagers.size() + 1);
    taskManagers.add(launch(name, classPath, TaskManagerRunner.class, "-c", folder.toString()));
  }

  /** Gives it no time to tidy up. */
  void killTaskManager() throws InterruptedException {
    taskManagers.get(0).destroyForcibly().waitFor();
  }

  Path log(String name) {
    return folder.resolve(name + ".log");
  }

  /** Starts a process that ends with the cluster. */
  Process launch(String name, ClassPath classPath, Class<?> main, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.add("-Xmx1200m");
    // As in the configuration that Flink ships with.
    command.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
    command.add("--add-opens=java.base/java.util=ALL-UNNAMED");
    command.add("-Dfile.encoding=UTF-8");
    command.add("-Djava.io.tmpdir=" + folder.resolve("tmp"));
    command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=" + System.getProperty("log", "warn"));
    command.add("-Dorg.slf4j.simpleLogger.showDateTime=true");
    command.addAll(List.of(Node.class.getName(), main.getName()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("CLASSPATH", classPath.entries());
    builder.environment().put("FLINK_CONF_DIR", folder.toString());
    Process process = builder.redirectErrorStream(true).redirectOutput(log(name).toFile()).start();
    processes.add(process);
    return process;
  }

  /**
   * Waits a while for a job to end. Flink's reader of results also would, but it starts two HTTP
   * clients for each look. A job with many rows ends only once they are read.
   */
  void awaitQuietly(TableResult job) throws IOException, InterruptedException {
    for (int look = 0; look < 100; look++) {
      Thread.sleep(200);
      if (JobStatus.valueOf(ask(job, "status").path("status").asText()).isTerminalState()) {
        return;
      }
    }
  }

  JsonNode ask(TableResult job, String resource) throws IOException {
    return ask("jobs/" + job.getJobClient().orElseThrow().getJobID() + "/" + resource);
  }

  /** A resource of Flink's REST API. */
  private JsonNode ask(String path) throws IOException {
    URI uri = URI.create("http://%s:%s/%s".formatted(LOOPBACK, settings.get("rest.port"), path));
    return new ObjectMapper().readTree(uri.toURL());
  }

  /** An environment whose jobs run here. */
  TableEnvironment connect() {
    return TableEnvironment.create(
        EnvironmentSettings.newInstance()
            .withConfiguration(Configuration.fromMap(settings))
            .build());
  }

  @Override
  public void close() throws Exception {
    processes.forEach(Process::destroyForcibly);
    for (Process process : processes) {
      process.waitFor();
    }
    if (local != null) {
      local.close();
    }
    FileUtils.deleteDirectory(folder.resolve("tmp").toFile());
  }
}
