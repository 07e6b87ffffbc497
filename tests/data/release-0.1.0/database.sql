BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE checks (
	job_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	passed BOOLEAN NOT NULL, 
	detail TEXT NOT NULL, 
	PRIMARY KEY (job_id, position), 
	FOREIGN KEY(job_id) REFERENCES jobs (id)
);
INSERT INTO "checks" VALUES(1,0,'shard-sums',1,'on 1 shard: the tallies add up to the range');
INSERT INTO "checks" VALUES(1,1,'audit',1,'on 1 shard: a seeded sample was counted where a second route puts it');
INSERT INTO "checks" VALUES(1,2,'coverage',1,'the shards are intact and tile all 512 indices');
INSERT INTO "checks" VALUES(1,3,'merge',1,'every shard''s tallies add up to its range, and the rows are their sum');
INSERT INTO "checks" VALUES(1,4,'distinctness',1,'for all 14 witnesses, no other row has its key');
INSERT INTO "checks" VALUES(1,5,'membership',1,'for all 14 witnesses, it is the family''s matrix at its index');
INSERT INTO "checks" VALUES(1,6,'description',1,'for all 14 witnesses, its row has the dimension and traits that its invariant factors give');
INSERT INTO "checks" VALUES(1,7,'divisibility',1,'for all 14 witnesses, the invariant factors are monic, and each divides the next');
INSERT INTO "checks" VALUES(1,8,'similarity',1,'for all 14 witnesses, A·P = P·R');
INSERT INTO "checks" VALUES(1,9,'invertibility',1,'for all 14 witnesses, P is invertible');
INSERT INTO "checks" VALUES(1,10,'commutation',1,'for all 14 witnesses, every basis element commutes with A');
INSERT INTO "checks" VALUES(1,11,'independence',1,'for all 14 witnesses, the basis is independent');
INSERT INTO "checks" VALUES(1,12,'dimension',1,'for all 14 witnesses, the basis has Frobenius''s dimension');
INSERT INTO "checks" VALUES(1,13,'nullity',1,'for all 14 witnesses, that dimension is the nullity of X → AX − XA');
INSERT INTO "checks" VALUES(1,14,'class-sizes',1,'every class has the size that the formula gives');
INSERT INTO "checks" VALUES(1,15,'trace',1,'the traces have the distribution that the family predicts');
INSERT INTO "checks" VALUES(1,16,'symmetry',1,'classes that scaling or adding I exchanges within the family have equal counts');
INSERT INTO "checks" VALUES(1,17,'totals',1,'the rows give the distribution of dimensions, which adds up to 512');
INSERT INTO "checks" VALUES(2,0,'shard-sums',1,'on 1 shard: the tallies add up to the range');
INSERT INTO "checks" VALUES(2,1,'audit',1,'on 1 shard: a seeded sample was counted where a second route puts it');
INSERT INTO "checks" VALUES(2,2,'coverage',1,'the shards are intact and tile all 16 indices');
INSERT INTO "checks" VALUES(2,3,'merge',1,'every shard''s tallies add up to its range, and the rows are their sum');
INSERT INTO "checks" VALUES(2,4,'distinctness',1,'for all 10 witnesses, no other row has its key');
INSERT INTO "checks" VALUES(2,5,'membership',1,'for all 10 witnesses, it is the family''s matrix at its index');
INSERT INTO "checks" VALUES(2,6,'description',1,'for all 10 witnesses, its row has the dimension and traits that its invariant factors give');
INSERT INTO "checks" VALUES(2,7,'divisibility',1,'for all 10 witnesses, the invariant factors are monic, and each divides the next');
INSERT INTO "checks" VALUES(2,8,'similarity',1,'for all 10 witnesses, A·P = P·R');
INSERT INTO "checks" VALUES(2,9,'invertibility',1,'for all 10 witnesses, P is invertible');
INSERT INTO "checks" VALUES(2,10,'commutation',1,'for all 10 witnesses, every basis element commutes with A');
INSERT INTO "checks" VALUES(2,11,'independence',1,'for all 10 witnesses, the basis is independent');
INSERT INTO "checks" VALUES(2,12,'dimension',1,'for all 10 witnesses, the basis has Frobenius''s dimension');
INSERT INTO "checks" VALUES(2,13,'nullity',1,'for all 10 witnesses, that dimension is the nullity of X → AX − XA');
INSERT INTO "checks" VALUES(2,14,'class-bounds',1,'no count exceeds the size of its class');
INSERT INTO "checks" VALUES(2,15,'trace',1,'the traces have the distribution that the family predicts');
INSERT INTO "checks" VALUES(2,16,'symmetry',1,'classes that scaling or adding I exchanges within the family have equal counts');
INSERT INTO "checks" VALUES(2,17,'totals',1,'the rows give the distribution of dimensions, which adds up to 16');
INSERT INTO "checks" VALUES(3,0,'shard-sums',1,'on 1 shard: the tallies add up to the range');
INSERT INTO "checks" VALUES(3,1,'audit',1,'on 1 shard: a seeded sample was counted where a second route puts it');
INSERT INTO "checks" VALUES(3,2,'coverage',1,'the shards are intact and tile all 10,000 indices');
INSERT INTO "checks" VALUES(3,3,'merge',1,'every shard''s tallies add up to its range, and the rows are their sum');
INSERT INTO "checks" VALUES(3,4,'distinctness',1,'for all 6 witnesses, no other row has its key');
INSERT INTO "checks" VALUES(3,5,'membership',1,'for all 6 witnesses, it is the family''s matrix at its index');
INSERT INTO "checks" VALUES(3,6,'description',1,'for all 6 witnesses, its row has the dimension and traits that its invariant factors give');
INSERT INTO "checks" VALUES(3,7,'divisibility',1,'for all 6 witnesses, the invariant factors are monic, and each divides the next');
INSERT INTO "checks" VALUES(3,8,'similarity',1,'for all 6 witnesses, A·P = P·R');
INSERT INTO "checks" VALUES(3,9,'invertibility',1,'for all 6 witnesses, P is invertible');
INSERT INTO "checks" VALUES(3,10,'commutation',1,'for all 6 witnesses, every basis element commutes with A');
INSERT INTO "checks" VALUES(3,11,'independence',1,'for all 6 witnesses, the basis is independent');
INSERT INTO "checks" VALUES(3,12,'dimension',1,'for all 6 witnesses, the basis has Frobenius''s dimension');
INSERT INTO "checks" VALUES(3,13,'nullity',1,'for all 6 witnesses, that dimension is the nullity of X → AX − XA');
INSERT INTO "checks" VALUES(3,14,'totals',1,'the rows give the distribution of dimensions, which adds up to 10,000');
INSERT INTO "checks" VALUES(4,0,'certificates',1,'on each of 2 shards: every record passed its checks');
INSERT INTO "checks" VALUES(4,1,'coverage',1,'the shards are intact and tile all 2 indices');
INSERT INTO "checks" VALUES(4,2,'inputs',1,'the stored records are those that were submitted');
INSERT INTO "checks" VALUES(4,3,'rows',1,'every row is stored as its worker computed and checked it');
INSERT INTO "checks" VALUES(4,4,'totals',1,'the rows give the distribution of dimensions, which adds up to 2');
INSERT INTO "checks" VALUES(5,0,'certificates',1,'on each of 2 shards: every record passed its checks');
INSERT INTO "checks" VALUES(5,1,'coverage',1,'the shards are intact and tile all 2 indices');
INSERT INTO "checks" VALUES(5,2,'inputs',1,'the stored records are those that were submitted');
INSERT INTO "checks" VALUES(5,3,'rows',1,'every row is stored as its worker computed and checked it');
INSERT INTO "checks" VALUES(5,4,'totals',1,'the rows give the distribution of dimensions, which adds up to 2');
CREATE TABLE dimensions (
	job_id INTEGER NOT NULL, 
	dimension BIGINT NOT NULL, 
	count BIGINT NOT NULL, 
	PRIMARY KEY (job_id, dimension), 
	FOREIGN KEY(job_id) REFERENCES jobs (id)
);
INSERT INTO "dimensions" VALUES(1,3,412);
INSERT INTO "dimensions" VALUES(1,5,98);
INSERT INTO "dimensions" VALUES(1,9,2);
INSERT INTO "dimensions" VALUES(2,2,16);
INSERT INTO "dimensions" VALUES(3,5,8792);
INSERT INTO "dimensions" VALUES(3,7,1045);
INSERT INTO "dimensions" VALUES(3,9,119);
INSERT INTO "dimensions" VALUES(3,11,39);
INSERT INTO "dimensions" VALUES(3,13,4);
INSERT INTO "dimensions" VALUES(3,17,1);
INSERT INTO "dimensions" VALUES(4,1,1);
INSERT INTO "dimensions" VALUES(4,2,1);
INSERT INTO "dimensions" VALUES(5,0,1);
INSERT INTO "dimensions" VALUES(5,2,1);
CREATE TABLE findings (
	job_id INTEGER NOT NULL, 
	position BIGINT NOT NULL, 
	merged BOOLEAN NOT NULL, 
	n INTEGER NOT NULL, 
	dimension BIGINT NOT NULL, 
	count BIGINT NOT NULL, 
	name TEXT, 
	factor_count INTEGER, 
	rank INTEGER, 
	nilpotent BOOLEAN, 
	invertible BOOLEAN, 
	cyclic BOOLEAN, 
	semisimple BOOLEAN, 
	similar BOOLEAN, 
	characteristic_key BIGINT, 
	minimal_key BIGINT, 
	characteristic_polynomial TEXT, 
	minimal_polynomial TEXT, 
	degrees TEXT, 
	invariant_factors TEXT, 
	witness TEXT, 
	transformation TEXT, 
	reason TEXT, 
	checks TEXT NOT NULL, 
	PRIMARY KEY (job_id, position), 
	FOREIGN KEY(job_id) REFERENCES jobs (id)
);
INSERT INTO "findings" VALUES(1,0,1,3,9,1,NULL,3,0,1,0,0,1,NULL,-3634366471438617149,-2264575105203018354,'[0,0,0,1]','[0,1]','[1,1,1]','[[0,1],[0,1],[0,1]]','[[0,0,0],[0,0,0],[0,0,0]]','[[1,0,0],[0,1,0],[0,0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,1,1,3,5,28,NULL,2,1,0,0,0,1,NULL,-5823546762704362042,8657373361367062366,'[0,0,1,1]','[0,1,1]','[1,2]','[[0,1],[0,1,1]]','[[0,0,0],[0,0,0],[0,0,1]]','[[0,1,0],[1,0,0],[0,1,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,2,1,3,5,21,NULL,2,1,1,0,0,0,NULL,-3634366471438617149,5955986474965199269,'[0,0,0,1]','[0,0,1]','[1,2]','[[0,1],[0,0,1]]','[[0,0,0],[0,0,0],[0,1,0]]','[[1,0,0],[0,1,0],[0,0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,10,1,3,3,84,NULL,1,2,0,0,1,0,NULL,2050652379125091633,2050652379125091633,'[0,1,0,1]','[0,1,0,1]','[3]','[[0,1,0,1]]','[[0,0,0],[0,0,1],[0,1,0]]','[[1,0,0],[0,1,0],[1,0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,11,1,3,3,56,NULL,1,2,0,0,1,1,NULL,-8483957926827825119,-8483957926827825119,'[0,1,1,1]','[0,1,1,1]','[3]','[[0,1,1,1]]','[[0,0,0],[0,0,1],[0,1,1]]','[[1,0,0],[0,1,1],[1,1,0]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,12,1,3,3,42,NULL,1,2,1,0,1,0,NULL,-3634366471438617149,-3634366471438617149,'[0,0,0,1]','[0,0,0,1]','[3]','[[0,0,0,1]]','[[0,0,0],[0,0,1],[1,0,0]]','[[1,0,0],[0,0,1],[0,1,0]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,13,1,3,3,84,NULL,1,2,0,0,1,0,NULL,-5823546762704362042,-5823546762704362042,'[0,0,1,1]','[0,0,1,1]','[3]','[[0,0,1,1]]','[[0,0,0],[0,0,1],[1,0,1]]','[[1,0,0],[0,0,1],[0,1,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,17,1,3,5,28,NULL,2,2,0,0,0,1,NULL,2050652379125091633,8657373361367062366,'[0,1,0,1]','[0,1,1]','[1,2]','[[1,1],[0,1,1]]','[[0,0,0],[0,1,0],[0,0,1]]','[[0,1,0],[0,1,1],[1,0,0]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,84,1,3,5,21,NULL,2,3,0,1,0,0,NULL,-6708242819500741174,8669562992912105640,'[1,1,1,1]','[1,0,1]','[1,2]','[[1,1],[1,0,1]]','[[0,0,1],[0,1,0],[1,0,0]]','[[0,0,1],[1,0,0],[0,1,0]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,85,1,3,3,56,NULL,1,3,0,1,1,1,NULL,4395663889368184434,4395663889368184434,'[1,0,0,1]','[1,0,0,1]','[3]','[[1,0,0,1]]','[[0,0,1],[0,1,0],[1,0,1]]','[[0,1,1],[1,1,1],[1,1,0]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,86,1,3,3,42,NULL,1,3,0,1,1,0,NULL,-6708242819500741174,-6708242819500741174,'[1,1,1,1]','[1,1,1,1]','[3]','[[1,1,1,1]]','[[0,0,1],[0,1,0],[1,1,0]]','[[0,0,1],[1,1,1],[0,1,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,94,1,3,3,24,NULL,1,3,0,1,1,1,NULL,-2208468404233972947,-2208468404233972947,'[1,0,1,1]','[1,0,1,1]','[3]','[[1,0,1,1]]','[[0,0,1],[0,1,1],[1,1,0]]','[[0,0,1],[1,1,0],[0,1,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,95,1,3,3,24,NULL,1,3,0,1,1,1,NULL,1346356212187397694,1346356212187397694,'[1,1,0,1]','[1,1,0,1]','[3]','[[1,1,0,1]]','[[0,0,1],[0,1,1],[1,1,1]]','[[0,0,1],[1,1,0],[0,1,0]]',NULL,'[]');
INSERT INTO "findings" VALUES(1,273,1,3,9,1,NULL,3,3,0,1,0,1,NULL,-6708242819500741174,7579432789080544876,'[1,1,1,1]','[1,1]','[1,1,1]','[[1,1],[1,1],[1,1]]','[[1,0,0],[0,1,0],[0,0,1]]','[[1,0,0],[0,1,0],[0,0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,0,1,2,2,1,NULL,1,1,1,0,1,0,NULL,5955986474965199269,5955986474965199269,'[0,0,1]','[0,0,1]','[2]','[[0,0,1]]','[[0,0],[1,0]]','[[1,0],[0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,1,1,2,2,2,NULL,1,2,0,1,1,1,NULL,-9029719151385788238,-9029719151385788238,'[1,1,1]','[1,1,1]','[2]','[[1,1,1]]','[[0,1],[1,1]]','[[0,1],[1,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,2,1,2,2,2,NULL,1,2,0,1,1,1,NULL,-1585543095882088924,-1585543095882088924,'[2,2,1]','[2,2,1]','[2]','[[2,2,1]]','[[0,2],[1,2]]','[[0,1],[3,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,3,1,2,2,2,NULL,1,2,0,1,1,1,NULL,5723037217518498202,5723037217518498202,'[3,3,1]','[3,3,1]','[2]','[[3,3,1]]','[[0,3],[1,3]]','[[0,1],[2,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,4,1,2,2,1,NULL,1,2,0,1,1,0,NULL,8669562992912105640,8669562992912105640,'[1,0,1]','[1,0,1]','[2]','[[1,0,1]]','[[1,0],[1,1]]','[[1,1],[0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,6,1,2,2,2,NULL,1,2,0,1,1,1,NULL,2469474882022579929,2469474882022579929,'[1,2,1]','[1,2,1]','[2]','[[1,2,1]]','[[1,2],[1,3]]','[[0,1],[3,2]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,7,1,2,2,2,NULL,1,2,0,1,1,1,NULL,7658217249239083134,7658217249239083134,'[1,3,1]','[1,3,1]','[2]','[[1,3,1]]','[[1,3],[1,2]]','[[0,1],[2,3]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,8,1,2,2,1,NULL,1,2,0,1,1,0,NULL,-2256479581364011466,-2256479581364011466,'[3,0,1]','[3,0,1]','[2]','[[3,0,1]]','[[2,0],[1,2]]','[[1,2],[0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,9,1,2,2,2,NULL,1,1,0,0,1,1,NULL,8657373361367062366,8657373361367062366,'[0,1,1]','[0,1,1]','[2]','[[0,1,1]]','[[2,1],[1,3]]','[[0,1],[1,3]]',NULL,'[]');
INSERT INTO "findings" VALUES(2,12,1,2,2,1,NULL,1,2,0,1,1,0,NULL,3802629858013881891,3802629858013881891,'[2,0,1]','[2,0,1]','[2]','[[2,0,1]]','[[3,0],[1,3]]','[[1,3],[0,1]]',NULL,'[]');
INSERT INTO "findings" VALUES(3,0,1,5,5,8792,NULL,1,NULL,NULL,NULL,1,NULL,NULL,NULL,NULL,NULL,NULL,'[5]',NULL,'[[2,2,1,0,1],[2,0,1,0,1],[1,1,0,0,0],[0,0,0,1,1],[1,1,0,1,2]]',NULL,NULL,'[]');
INSERT INTO "findings" VALUES(3,21,1,5,7,1045,NULL,2,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,'[1,4]',NULL,'[[2,0,0,1,2],[0,2,0,0,0],[0,0,2,0,0],[1,0,0,2,1],[2,0,0,1,1]]',NULL,NULL,'[]');
INSERT INTO "findings" VALUES(3,26,1,5,17,1,NULL,4,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,'[1,1,1,2]',NULL,'[[0,0,2,1,2],[0,1,0,0,0],[2,0,0,1,2],[1,0,1,0,1],[2,0,2,1,0]]',NULL,NULL,'[]');
INSERT INTO "findings" VALUES(3,111,1,5,9,119,NULL,2,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,'[2,3]',NULL,'[[2,1,0,0,2],[1,0,2,1,2],[0,2,1,1,0],[0,1,1,1,0],[2,2,0,0,2]]',NULL,NULL,'[]');
INSERT INTO "findings" VALUES(3,527,1,5,11,39,NULL,3,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,'[1,1,3]',NULL,'[[1,1,0,0,1],[1,2,1,2,2],[0,1,1,0,1],[0,2,0,1,2],[1,2,1,2,1]]',NULL,NULL,'[]');
INSERT INTO "findings" VALUES(3,552,1,5,13,4,NULL,3,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,'[1,2,2]',NULL,'[[0,0,1,0,0],[0,2,0,0,0],[1,0,0,0,0],[0,0,0,1,0],[0,0,0,0,2]]',NULL,NULL,'[]');
INSERT INTO "findings" VALUES(4,0,0,2,2,1,'half',1,2,0,1,1,0,NULL,2227333797188908811,2227333797188908811,'["1/4",-1,1]','["1/4",-1,1]','[2]','[["1/4",-1,1]]','[["1/2",1],[0,"1/2"]]','[[3,"11/2"],[4,2]]',NULL,'[["divisibility",true,"the invariant factors are monic, and each divides the next"],["similarity",true,"A\u00b7P = P\u00b7R"],["invertibility",true,"P is invertible"]]');
INSERT INTO "findings" VALUES(4,1,0,1,1,1,'one',1,1,0,1,1,1,NULL,2544784698841454265,2544784698841454265,'[-1,1]','[-1,1]','[1]','[[-1,1]]','[[1]]','[[1]]',NULL,'[["divisibility",true,"the invariant factors are monic, and each divides the next"],["similarity",true,"A\u00b7P = P\u00b7R"],["invertibility",true,"P is invertible"]]');
INSERT INTO "findings" VALUES(5,0,0,2,2,1,NULL,NULL,NULL,NULL,NULL,NULL,NULL,1,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'[[0,1],[1,2]]','the rational canonical forms are equal','[["intertwining",true,"U\u00b7L\u1d62 = R\u1d62\u00b7U for all i"],["invertibility",true,"U is invertible"],["nullity",true,"the dimension is the nullity of U \u2192 (U\u00b7L\u1d62 \u2212 R\u1d62\u00b7U)"]]');
INSERT INTO "findings" VALUES(5,1,0,1,0,1,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'the matrices have different invariant factors: x + 2 on the left against x + 1 on the right','[["forms",true,"both rational forms are proved: A\u00b7P = P\u00b7R, P is invertible and each factor divides the next"],["nullity",true,"the dimension is the nullity of U \u2192 (U\u00b7L\u1d62 \u2212 R\u1d62\u00b7U)"]]');
CREATE TABLE inputs (
	job_id INTEGER NOT NULL, 
	position BIGINT NOT NULL, 
	record BLOB NOT NULL, 
	PRIMARY KEY (job_id, position), 
	FOREIGN KEY(job_id) REFERENCES jobs (id)
);
INSERT INTO "inputs" VALUES(4,0,X'5B2268616C66222C5B5B5B22312F32222C315D2C5B302C22312F32225D5D5D2C5B5D5D');
INSERT INTO "inputs" VALUES(4,1,X'5B226F6E65222C5B5B5B315D5D5D2C5B5D5D');
INSERT INTO "inputs" VALUES(5,0,X'5B6E756C6C2C5B5B5B302C315D2C5B302C305D5D5D2C5B5B5B302C305D2C5B312C305D5D5D5D');
INSERT INTO "inputs" VALUES(5,1,X'5B6E756C6C2C5B5B5B315D5D5D2C5B5B5B325D5D5D5D');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	identity TEXT NOT NULL, 
	specification TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	title TEXT NOT NULL, 
	field TEXT NOT NULL, 
	n INTEGER, 
	family TEXT, 
	exact BOOLEAN NOT NULL, 
	notices TEXT NOT NULL, 
	total BIGINT NOT NULL, 
	smallest_shard BIGINT NOT NULL, 
	largest_shard BIGINT NOT NULL, 
	version TEXT NOT NULL, 
	name TEXT, 
	priority INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	error TEXT, 
	activity TEXT, 
	cut BIGINT NOT NULL, 
	completed BIGINT NOT NULL, 
	turn DOUBLE NOT NULL, 
	recent_count DOUBLE NOT NULL, 
	recent_seconds DOUBLE NOT NULL, 
	work_seconds DOUBLE NOT NULL, 
	submitted_at DOUBLE NOT NULL, 
	finished_at DOUBLE
);
INSERT INTO "jobs" VALUES(1,'1d2e7d01c82b0664d5b1e770b35917413380e56c00b85a841e0a018cdd70b8d7','{"kind":"census","field":"GF(2)","n":3,"family":"all","template":null,"entries":null,"sample":null,"seed":null,"engine":"fast","tally":"class"}','census','all 3×3 matrices over GF(2)','GF(2)',3,'all',1,'[]',512,512,512,'0.1.0','whole',0,'done',NULL,NULL,512,512,0.02,512.0,5.18030499961241730488e-03,5.18030499961241730488e-03,1.79786880754301548e+09,1.79786880914598417276e+09);
INSERT INTO "jobs" VALUES(2,'fcde53477a2062283add36bb9571346b93cf981588c950b8b69276f4e1595778','{"kind":"census","field":"GF(4)","n":2,"family":"template","template":"a b\n1 a+b","entries":null,"sample":null,"seed":null,"engine":"fast","tally":"class"}','census','2×2 matrices from a template over GF(4)','GF(4)',2,'template',1,'[]',16,16,16,'0.1.0','template',0,'done',NULL,NULL,16,16,0.02,16.0,7.13008699995043571107e-03,7.13008699995043571107e-03,1.7978688104840173721e+09,1.79786881171100735663e+09);
INSERT INTO "jobs" VALUES(3,'22e49f692b21c63b7fb244a4cc760eaf110aa48a9278a5d1ee798f37c429ec4c','{"kind":"census","field":"GF(3)","n":5,"family":"symmetric","template":null,"entries":null,"sample":10000,"seed":7,"engine":"fast","tally":"degrees"}','census','a sample of 10,000 from symmetric 5×5 matrices over GF(3)','GF(3)',5,'symmetric',0,'["The tally is by the degrees of the invariant factors, which is coarser than by class."]',10000,10000,10000,'0.1.0','sample',0,'done',NULL,NULL,10000,10000,0.02,10000.0,2.08734249999906751327e-02,2.08734249999906751327e-02,1.79786881303701114647e+09,1.79786881435601425169e+09);
INSERT INTO "jobs" VALUES(4,'fa47030fbdf259d537135390f042cc62f975952ee5865b01635ad826e26a4dc3','{"kind":"batch","field":"Q","count":2,"digest":"9526fa8c3adbd0cf8208f67b5697a087b29b2f041dd8d2e762f59ce7c08acf71"}','batch','a batch of 2 matrices over Q','Q',NULL,NULL,1,'[]',2,1,2,'0.1.0','batch',0,'done',NULL,NULL,2,2,0.04,1.75,1.08811604995935340411e-02,1.38516159995560883544e-02,1.79786881583900737769e+09,1.79786881682001209266e+09);
INSERT INTO "jobs" VALUES(5,'b3e9436ee38bccd54cdfb141b1977485b07ff59801c3357d27ca4805b5b2232d','{"kind":"pairs","field":"GF(3)","count":2,"digest":"b632f73aadb41bf28f9c59b6a1a24caefb526a3e7a5900042fd62dabf10253d5"}','pairs','2 pairs of tuples over GF(3)','GF(3)',NULL,NULL,1,'[]',2,1,2,'0.1.0','pairs',0,'done',NULL,NULL,2,2,0.04,1.75,6.06586250000873405952e-03,7.56460799993874388746e-03,1.79786881846200680733e+09,1.79786881923400020596e+09);
INSERT INTO "jobs" VALUES(6,'fb534969c8ecc4027a29023a8e5b6ba6320ef0abf4f8da32833613f3e720d7be','{"kind":"census","field":"GF(3)","n":4,"family":"all","template":null,"entries":null,"sample":null,"seed":null,"engine":"fast","tally":"class"}','census','all 4×4 matrices over GF(3)','GF(3)',4,'all',1,'[]',43046721,1449275,43046721,'0.1.0','unfinished',0,'running',NULL,NULL,200,100,2.0,100.0,0.01,0.01,1.797868820044013977e+09,NULL);
CREATE TABLE processes (
	name TEXT NOT NULL, 
	pid INTEGER NOT NULL, 
	role TEXT NOT NULL, 
	version TEXT NOT NULL, 
	rate DOUBLE NOT NULL, 
	withdrawn BOOLEAN NOT NULL, 
	alive_until DOUBLE NOT NULL, 
	PRIMARY KEY (name, pid)
);
INSERT INTO "processes" VALUES('private-4d555a@vm',6537,'scheduler','0.1.0',0.0,0,1.79786880820601177219e+09);
INSERT INTO "processes" VALUES('private-8eb3d9@vm',6547,'worker','0.1.0',0.0,0,1.79786880820701766015e+09);
INSERT INTO "processes" VALUES('private-6a3479@vm',6560,'scheduler','0.1.0',0.0,0,1.7978688107709949016e+09);
INSERT INTO "processes" VALUES('private-e0e24f@vm',6562,'worker','0.1.0',0.0,0,1.7978688107720007896e+09);
INSERT INTO "processes" VALUES('private-829705@vm',6572,'scheduler','0.1.0',0.0,0,1.79786881340300655363e+09);
INSERT INTO "processes" VALUES('private-46978c@vm',6574,'worker','0.1.0',0.0,0,1.79786881340401220319e+09);
INSERT INTO "processes" VALUES('private-294ede@vm',6585,'scheduler','0.1.0',0.0,0,1.79786881586201548579e+09);
INSERT INTO "processes" VALUES('private-d011f8@vm',6587,'worker','0.1.0',0.0,0,1.79786881586298108101e+09);
INSERT INTO "processes" VALUES('private-24112f@vm',6598,'scheduler','0.1.0',0.0,0,1.79786881825999069212e+09);
INSERT INTO "processes" VALUES('private-4d8437@vm',6600,'worker','0.1.0',0.0,0,1.79786881826099658007e+09);
CREATE TABLE shards (
	id INTEGER NOT NULL, 
	job_id INTEGER NOT NULL, 
	start BIGINT NOT NULL, 
	stop BIGINT NOT NULL, 
	worker TEXT NOT NULL, 
	version TEXT NOT NULL, 
	seconds DOUBLE NOT NULL, 
	digest TEXT NOT NULL, 
	recomputed_by TEXT, 
	recomputed_digest TEXT, 
	checks TEXT NOT NULL, 
	payload BLOB NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(job_id) REFERENCES jobs (id)
);
INSERT INTO "shards" VALUES(1,1,0,512,'private-8eb3d9@vm','0.1.0',5.18030499961241730488e-03,'1775bc84eda493965e0dfe223ab893eaba143c3c92569459384ec33be3a6abad',NULL,NULL,'[["shard-sums",true,"the tallies add up to the range"],["audit",true,"a seeded sample was counted where a second route puts it"]]',X'785E558EC10D04210C03FFA92205DC830416D8DEB6F8B34D4EBA9540CAE08945F3F689A7AE450762C098AB12BDCF46D26C7F0B1EDE7E0CCAED51C8307188823D3CE4CABCA607D5238EF4A0795A68768B57EB129FA6A4629C4968DA1753B968DA53993687DF346B0F24F3A98BDFE7EAF6053F0D2F37');
INSERT INTO "shards" VALUES(2,2,0,16,'private-e0e24f@vm','0.1.0',7.13008699995043571107e-03,'39b57d03a90197be693e2e10c25014913f96387921949aa0bc5640bd0e1ce89a',NULL,NULL,'[["shard-sums",true,"the tallies add up to the range"],["audit",true,"a seeded sample was counted where a second route puts it"]]',X'785E258CCB1100210C42EF5441013948E2E8DA7F638BF104F3F8142B2A844DB51E8E9055D3206D30C284E2806EC2A49037B24BF4DAAE9CBEDE440FCD16FAD36EBBF7D20FFD6F76FCF298123FC83B15B0');
INSERT INTO "shards" VALUES(3,3,0,10000,'private-46978c@vm','0.1.0',2.08734249999906751327e-02,'2c5e4ac79d869bc6e26f80ecd58ede193a3a471c0750682a2cec2c820a158962',NULL,NULL,'[["shard-sums",true,"the tallies add up to the range"],["audit",true,"a seeded sample was counted where a second route puts it"]]',X'785E258AD10D00310842FF9D8201FA5151AADD7FB1B3B910F220D02EC814D583DAE73C74D6C084AE4B6CF395F09D027DF213E1E031AE80FB1DFF43202EC49AC2F92424DA0747BF10B7');
INSERT INTO "shards" VALUES(4,4,0,1,'private-d011f8@vm','0.1.0',1.18818219998502172529e-02,'c5694820502858cc0642cec2297cc5ac8335caefb39feccb1fdbe15772cc7ca5',NULL,NULL,'[["certificates",true,"every record passed its checks"]]',X'66663432363764373038316530313861313364343137663733663962623662623731653033613661316638363236396339653161323235363937626339623362');
INSERT INTO "shards" VALUES(5,4,1,2,'private-d011f8@vm','0.1.0',1.96979399970587110146e-03,'abe17a30683c00fabcc55e1a05779ccb18325ef9aebbb089a16e13715744c6d5',NULL,NULL,'[["certificates",true,"every record passed its checks"]]',X'31383539623762393634363362303034626632366164363034353939333337303866656464336564646135613265643565326336396234613437656262356166');
INSERT INTO "shards" VALUES(6,5,0,1,'private-4d8437@vm','0.1.0',5.99498199972003931179e-03,'6244c45a04c95a2115918ea5bb2148dc6dc0d9a2dd3a1f397eb69f5cadffb52f',NULL,NULL,'[["certificates",true,"every record passed its checks"]]',X'64326566386237383362626139373862623034336133613062303961633461653161376335646334663866313166376232303834323365343864386338616232');
INSERT INTO "shards" VALUES(7,5,1,2,'private-4d8437@vm','0.1.0',1.56962600021870457567e-03,'3ef07939a55d4cd5bb9ca373606a19345a4f6b8b57e60c0fe9fdc50b923f1dfa',NULL,NULL,'[["certificates",true,"every record passed its checks"]]',X'65326465343862353535366136323763336231316666643934343863383235366534643338633234333862306230636139653037656533636537326235656463');
INSERT INTO "shards" VALUES(8,6,0,100,'0a1b2c@vm','0.1.0',0.01,'e27e8fb15704b76825282fb1ecd6acb72384cdba72ea69cb65e6e15a07371b07',NULL,NULL,'[["shard-sums",true,"the tallies add up to the range"],["audit",true,"a seeded sample was counted where a second route puts it"]]',X'785E5DCEB111C0200805D0DE29FE0016424C84DD327C14C1E352D03CF800A3557ABD2A95A1097882B4DF847607B67E49DD5520B46473042CA03CB68913AD1C0F5C4EBC01D20FD81EC87DC0B6409ED8129171C02372C023EAE067A1F1EFFE96A0F1AD851670F900CD093A68');
CREATE TABLE tasks (
	id INTEGER NOT NULL, 
	job_id INTEGER NOT NULL, 
	action TEXT NOT NULL, 
	start BIGINT NOT NULL, 
	stop BIGINT NOT NULL, 
	priority INTEGER NOT NULL, 
	turn DOUBLE NOT NULL, 
	attempts INTEGER NOT NULL, 
	avoid TEXT, 
	token TEXT, 
	worker TEXT, 
	pid INTEGER, 
	lease_until DOUBLE, 
	PRIMARY KEY (id), 
	FOREIGN KEY(job_id) REFERENCES jobs (id)
);
INSERT INTO "tasks" VALUES(2,6,'compute',100,200,0,1.0,0,NULL,NULL,NULL,NULL,NULL);
CREATE INDEX ix_jobs_identity ON jobs (identity);
CREATE INDEX ix_jobs_status ON jobs (status);
CREATE INDEX ix_findings_dimension ON findings (dimension, job_id, position);
CREATE INDEX ix_findings_rank ON findings (rank, job_id, position);
CREATE INDEX ix_findings_factor_count ON findings (factor_count, job_id, position);
CREATE INDEX ix_findings_characteristic_key ON findings (characteristic_key, job_id, position);
CREATE INDEX ix_findings_minimal_key ON findings (minimal_key, job_id, position);
CREATE INDEX ix_findings_nilpotent ON findings (job_id, position) WHERE nilpotent = 1;
CREATE INDEX ix_findings_invertible ON findings (job_id, position) WHERE invertible = 0;
CREATE INDEX ix_findings_cyclic ON findings (job_id, position) WHERE cyclic = 0;
CREATE INDEX ix_findings_semisimple ON findings (job_id, position) WHERE semisimple = 0;
CREATE INDEX ix_shards_range ON shards (job_id, start, id);
CREATE INDEX ix_tasks_job ON tasks (job_id, lease_until);
CREATE INDEX ix_tasks_lease_until ON tasks (lease_until);
CREATE INDEX ix_tasks_order ON tasks (priority DESC, turn, id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',6);
COMMIT;
