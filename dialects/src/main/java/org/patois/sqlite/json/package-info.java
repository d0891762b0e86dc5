/** SQLite's JSON functions, which read JSON5 and keep numbers and strings as they were spelled. */
package org.patois.sqlite.json;
