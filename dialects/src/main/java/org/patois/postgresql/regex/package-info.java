/** PostgreSQL's regular expressions: its three syntaxes, and its rules for which match wins. */
package org.patois.postgresql.regex;
