package org.patois.cockroachdb.validate;

import org.patois.validate.definition.DefinitionRules;

/** CockroachDB's rules for definitions. */
public class CockroachDefinitions implements DefinitionRules {}
