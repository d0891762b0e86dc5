package org.patois.flink.cluster;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Runs the main class that its first argument names, and does not outlive its parent process. */
public final class Node {
  private Node() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    Thread watch = new Thread(Node::haltAtEndOfInput);
    watch.setDaemon(true);
    watch.start();
    Class.forName(args[0])
        .getMethod("main", String[].class)
        .invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
  }

  /** The input is a pipe from the parent, so it ends however the parent does. */
  private static void haltAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      e.printStackTrace();
    }
    Runtime.getRuntime().halt(1);
  }
}
