# Table B-2, truck rows: see docs/verification.md.
props koontz.json | stiffness | loads --influence | displace | forces | influence | envelope --live hs20-truck --direction forward --format csv
