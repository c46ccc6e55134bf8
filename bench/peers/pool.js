import pg from 'pg';

/** The driver that Monban uses, and its default pool size. */
export const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
