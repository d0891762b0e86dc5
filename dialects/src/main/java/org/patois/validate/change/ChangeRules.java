package org.patois.validate.change;

/** Where engines differ in changes. */
public interface ChangeRules {}
