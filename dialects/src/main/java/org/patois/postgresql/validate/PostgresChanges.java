package org.patois.postgresql.validate;

import org.patois.validate.change.ChangeRules;

/** PostgreSQL's rules for changes. */
public class PostgresChanges implements ChangeRules {}
