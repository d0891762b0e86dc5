/** Validates INSERT, UPDATE, DELETE and MERGE. */
package org.patois.validate.change;
