/** What a name can reach at a place in a statement. */
package org.patois.validate.scope;
