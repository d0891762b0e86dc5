package org.patois.postgresql.validate;

import org.patois.validate.definition.DefinitionRules;

/** PostgreSQL's rules for definitions. */
public class PostgresDefinitions implements DefinitionRules {}
