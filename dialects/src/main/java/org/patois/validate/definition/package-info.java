/** Validates CREATE, ALTER and DROP, and works out the catalog after them. */
package org.patois.validate.definition;
