package org.patois.typing;

import java.util.HashSet;
import java.util.Set;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.session.Session;

/**
 * What a statement is validated against.
 *
 * @param dependencies collects the objects that the statement names
 */
public record Environment(
    Session session,
    Namespace namespace,
    Parameters parameters,
    Set<SchemaObject.Identity> dependencies) {
  public Environment(Session session, Namespace namespace, Parameters parameters) {
    this(session, namespace, parameters, new HashSet<>());
  }
}
