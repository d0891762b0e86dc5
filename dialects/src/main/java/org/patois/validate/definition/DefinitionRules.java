package org.patois.validate.definition;

/** Where engines differ in definitions. */
public interface DefinitionRules {}
