// The page's content security policy forbids `eval`, which zod would otherwise try when it builds a schema.
import { z } from 'zod';

z.config({ jitless: true });
