package org.patois.sqlite.validate;

import org.patois.validate.definition.DefinitionRules;

/** SQLite's rules for definitions. */
public class SqliteDefinitions implements DefinitionRules {}
