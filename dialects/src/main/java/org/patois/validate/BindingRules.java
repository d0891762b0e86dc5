package org.patois.validate;

import org.patois.profile.Profile;
import org.patois.validate.change.ChangeRules;
import org.patois.validate.definition.DefinitionRules;

/** The steps of validation in which engines differ, grouped by subject. */
public abstract class BindingRules {
  /** The part of a family that gives its rules. */
  public interface Provider {
    BindingRules bindingRules();
  }

  public static BindingRules of(Profile profile) {
    return ((Provider) profile.family()).bindingRules();
  }

  public abstract ChangeRules changes();

  public abstract DefinitionRules definitions();
}
