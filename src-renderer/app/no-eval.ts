import { z } from 'zod';

// Zod would probe for `new Function`, which the content policy forbids. This runs before any schema.
z.config({ jitless: true });
