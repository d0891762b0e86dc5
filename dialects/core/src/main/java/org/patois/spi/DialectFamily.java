package org.patois.spi;

import org.patois.client.Client;
import org.patois.interop.Interop;
import org.patois.parse.Syntax;
import org.patois.profile.Family;
import org.patois.typing.TypeSystem;
import org.patois.validate.BindingRules;

/**
 * All that an engine supplies, one method for each stage. The stages declare these methods
 * themselves, so that none of them depends on a later one. Name the subclass in {@code
 * META-INF/services/org.patois.profile.Family}.
 */
public abstract class DialectFamily extends Family
    implements Syntax.Provider,
        TypeSystem.Provider,
        BindingRules.Provider,
        Client.Provider,
        Interop.Provider {
  private static final long serialVersionUID = 1L;
}
