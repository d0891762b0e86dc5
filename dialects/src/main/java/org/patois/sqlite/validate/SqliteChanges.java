package org.patois.sqlite.validate;

import org.patois.validate.change.ChangeRules;

/** SQLite's rules for changes. */
public class SqliteChanges implements ChangeRules {}
