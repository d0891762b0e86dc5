/** SQLite's rules for names, scopes, changes and definitions. */
package org.patois.sqlite.validate;
