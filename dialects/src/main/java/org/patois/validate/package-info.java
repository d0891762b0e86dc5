/** Resolves names and types by a dialect's rules, and builds the relational plan as it goes. */
package org.patois.validate;
